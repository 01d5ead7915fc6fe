// Only 2D lights and the debug views, which are off, need this header.
