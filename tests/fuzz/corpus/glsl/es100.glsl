precision mediump float;
varying vec2 vUv;
#ifdef VERTEX
attribute float size;
void main() {
  vUv = uv;
  gl_PointSize = size;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}
#else
uniform sampler2D map;
void main() { gl_FragColor = texture2D(map, gl_PointCoord) * mod(vUv.xyxy, 0.5); }
#endif
