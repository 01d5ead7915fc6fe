#error Shader Graph is not supported: write the effect as a vertex and a fragment function
