plumbline_room(gpu)
target_link_libraries(plumbline_gpu PUBLIC plumbline_golden)

# The runner needs glslang and Vulkan's headers. It opens the Vulkan loader only when it is used.
option(PLUMBLINE_VULKAN "Build the Vulkan runner, if its libraries are installed" ON)

find_path(PLUMBLINE_VULKAN_INCLUDE vulkan/vulkan_core.h HINTS $ENV{VULKAN_SDK}/include)
find_path(PLUMBLINE_GLSLANG_INCLUDE glslang/Public/ResourceLimits.h HINTS $ENV{VULKAN_SDK}/include)
set(have_runner ${PLUMBLINE_VULKAN})
if(NOT PLUMBLINE_VULKAN_INCLUDE OR NOT PLUMBLINE_GLSLANG_INCLUDE)
  set(have_runner OFF)
endif()

# In link order. Later releases of glslang fold the optional ones into libglslang.
set(optional MachineIndependent GenericCodeGen OGLCompiler OSDependent)
set(compiler "")
foreach(name SPIRV glslang ${optional} glslang-default-resource-limits SPIRV-Tools-opt SPIRV-Tools)
  find_library(PLUMBLINE_LIBRARY_${name} ${name} HINTS $ENV{VULKAN_SDK}/lib)
  mark_as_advanced(PLUMBLINE_LIBRARY_${name})
  if(PLUMBLINE_LIBRARY_${name})
    list(APPEND compiler ${PLUMBLINE_LIBRARY_${name}})
  elseif(NOT name IN_LIST optional)
    set(have_runner OFF)
  endif()
endforeach()

if(have_runner)
  set(left_out no_vulkan.cpp)
  target_include_directories(plumbline_gpu SYSTEM PRIVATE
    ${PLUMBLINE_VULKAN_INCLUDE} ${PLUMBLINE_GLSLANG_INCLUDE})
  target_link_libraries(plumbline_gpu PRIVATE ${compiler} ${CMAKE_DL_LIBS})
else()
  file(GLOB left_out spirv/*.cpp vulkan/*.cpp)
  message(STATUS "Building without the Vulkan runner, which needs libvulkan-dev and glslang-dev")
endif()
set_source_files_properties(${left_out} PROPERTIES HEADER_FILE_ONLY ON)
# glslang is compiled without the type information that this sanitizer would ask it for.
set_source_files_properties(spirv/front_end.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -fno-sanitize=vptr)
