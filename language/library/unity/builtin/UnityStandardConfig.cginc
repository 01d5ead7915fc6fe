// Shadows and the Standard shader's options are off, so this header has nothing of its own.
#include "UnityCG.cginc"
