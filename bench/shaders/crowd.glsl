// A million small discs that fill a cube: instances of a quad, or with POINTS defined, point sprites.

#ifdef VERTEX
uniform mat4 modelViewMatrix, projectionMatrix;
attribute vec3 position;
varying vec3 tint;
varying vec2 offset;

void main() {
#ifdef POINTS
  int index = gl_VertexID;
#else
  int index = gl_InstanceID;
#endif
  tint = vec3(index / 10000, index / 100 % 100, index % 100) / 100.0;
  vec4 seen = modelViewMatrix * vec4(100.0 * tint - 50.0, 1.0);
  offset = vec2(0.0);
#ifdef POINTS
  gl_PointSize = 650.0 / -seen.z;
#else
  offset = position.xy;
  seen.xy += 0.5 * offset;
#endif
  gl_Position = projectionMatrix * seen;
}
#endif

#ifdef FRAGMENT
varying vec3 tint;
varying vec2 offset;

void main() {
#ifdef POINTS
  float radius = distance(gl_PointCoord, vec2(0.5));
#else
  float radius = length(offset);
#endif
  gl_FragColor = vec4(tint, 1.0 - 2.0 * radius);
}
#endif
