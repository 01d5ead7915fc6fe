#ifdef NUM_CLIPPING_PLANES
#error the clipping of three.js is not supported: leave NUM_CLIPPING_PLANES undefined
#endif
