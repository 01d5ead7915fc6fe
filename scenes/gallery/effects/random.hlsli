// Four numbers from 0 to 1 for each index. The hash is Chris Wellons's lowbias32.
float4 Random4(uint index) {
  uint4 bits = index * 4 + uint4(1, 2, 3, 4);
  bits = (bits ^ (bits >> 16)) * 0x7feb352du;
  bits = (bits ^ (bits >> 15)) * 0x846ca68bu;
  return (bits >> 16) / 65536.0;
}
