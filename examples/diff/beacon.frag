uniform sampler2D map;
uniform vec4 uColor;
varying vec2 vUv;
varying float vLevel;

void main() {
  gl_FragColor = uColor * texture2D(map, vUv);
  gl_FragColor.a *= vLevel;
}
