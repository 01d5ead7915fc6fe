// The scene's color_space encodes the fragment's colour.
