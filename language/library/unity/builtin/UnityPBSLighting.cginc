// The main light's colour. The lighting models of surface shaders are not supplied.
#include "UnityStandardBRDF.cginc"
