// The macros of MonoGame's stock effects, in their Direct3D 9 form.
#pragma once

#define TECHNIQUE(name, vertex, pixel)        \
  technique name {                            \
    pass {                                    \
      VertexShader = compile vs_2_0 vertex(); \
      PixelShader = compile ps_2_0 pixel();   \
    }                                         \
  }

#define BEGIN_CONSTANTS
#define MATRIX_CONSTANTS
#define END_CONSTANTS
#define _vs(place)
#define _ps(place)
#define _cb(place)

#define DECLARE_TEXTURE(name, index) sampler2D name : register(s##index)
#define DECLARE_CUBEMAP(name, index) samplerCUBE name : register(s##index)
#define SAMPLE_TEXTURE(name, uv) tex2D(name, uv)
#define SAMPLE_CUBEMAP(name, direction) texCUBE(name, direction)
