#ifdef USE_INSTANCING
vec4 mvPosition = modelViewMatrix * (instanceMatrix * vec4(transformed, 1.0));
#else
vec4 mvPosition = modelViewMatrix * vec4(transformed, 1.0);
#endif
gl_Position = projectionMatrix * mvPosition;
