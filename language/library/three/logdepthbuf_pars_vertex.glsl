#ifdef USE_LOGDEPTHBUF
#error the logarithmic depth of three.js is not supported: leave USE_LOGDEPTHBUF undefined
#endif
