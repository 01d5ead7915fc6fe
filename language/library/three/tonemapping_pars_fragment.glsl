#ifdef TONE_MAPPING
#error the tone mapping of three.js is not supported: leave TONE_MAPPING undefined
#endif
