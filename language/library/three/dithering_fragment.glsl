#ifdef DITHERING
#error the dithering of three.js is not supported: leave DITHERING undefined
#endif
