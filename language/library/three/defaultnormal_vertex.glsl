vec3 transformedNormal = normalMatrix * objectNormal;
