Shader "Seed/Fixed" {
  Properties { _T ("", 2D) = "" { TexGen SphereMap } _C ("", Vector) = (1, 1, 1) _A ("", Int) = 1 }
  Category {
    BindChannels { Bind "Color", color Bind "texcoord1", texcoord0 }
    Fog { Mode Off } AlphaTest Greater [_A]
    SubShader { Pass {
      Lighting On SeparateSpecular On ColorMaterial Emission
      Material { Diffuse [_C] Specular (1, 1, 1, [_A]) Shininess 0.5 }
      SetTexture [_T] { constantColor [_C] combine constant lerp (texture) one - previous alpha }
      SetTexture [_T] { matrix [_M] combine texture * primary +- previous DOUBLE, texture }
    } }
  }
}
