// What a GLSL vertex shader has without asking.

vec4 ftransform() { return gl_ModelViewProjectionMatrix * gl_Vertex; }
