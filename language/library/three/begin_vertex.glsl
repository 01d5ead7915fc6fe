vec3 transformed = vec3(position);
