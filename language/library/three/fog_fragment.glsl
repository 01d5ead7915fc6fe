#ifdef USE_FOG
#error the fog of three.js is not supported: leave USE_FOG undefined
#endif
