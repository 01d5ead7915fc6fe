// Four numbers from 0 to 1 for each index. The hash is Chris Wellons's lowbias32.
vec4 random4(int index) {
  uvec4 bits = uint(index) * 4u + uvec4(1, 2, 3, 4);
  bits = (bits ^ (bits >> 16)) * 0x7feb352du;
  bits = (bits ^ (bits >> 15)) * 0x846ca68bu;
  return vec4(bits >> 16) / 65536.0;
}
