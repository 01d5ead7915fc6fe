varying vec3 heat;

void main() {
  float core = max(1.0 - 2.0 * distance(gl_PointCoord, vec2(0.5)), 0.0);
  gl_FragColor = vec4(heat * core * core, 0.0);
}
