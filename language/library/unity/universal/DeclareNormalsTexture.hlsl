// No pass writes the scene's normals, so SampleSceneNormals is not supplied.
#include "universal/Core.hlsl"
