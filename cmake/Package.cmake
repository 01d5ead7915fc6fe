# What users link, install and download. The targets have the same names whether they come from
# find_package or from FetchContent:
#
#   Plumbline::plumbline   the library
#   Plumbline::cli         the library and run_cli
#   Plumbline::command     the plumbline program
option(PLUMBLINE_INSTALL "Generate the install rules and the packages" ${PROJECT_IS_TOP_LEVEL})

get_directory_property(rooms SUBDIRECTORIES)
list(TRANSFORM rooms REPLACE ".*/" "")
set(library_rooms ${rooms})
list(REMOVE_ITEM library_rooms gpu cli)

add_library(plumbline_library INTERFACE)
foreach(room IN LISTS library_rooms)
  target_link_libraries(plumbline_library INTERFACE plumbline_${room})
endforeach()
target_link_libraries(plumbline_cli INTERFACE plumbline_library)

add_library(Plumbline::plumbline ALIAS plumbline_library)
add_library(Plumbline::cli ALIAS plumbline_cli)
add_executable(Plumbline::command ALIAS plumbline)

if(NOT PLUMBLINE_INSTALL)
  return()
endif()

set(dependencies glm)
foreach(room IN LISTS rooms)
  set_target_properties(plumbline_${room} PROPERTIES EXPORT_NAME detail_${room})
  install(TARGETS plumbline_${room} EXPORT Plumbline
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  if(EXISTS ${PROJECT_SOURCE_DIR}/${room}/include)
    install(DIRECTORY ${room}/include/ TYPE INCLUDE)
  endif()

  # The rooms are static libraries, so users need each package whose targets they link.
  get_target_property(links plumbline_${room} INTERFACE_LINK_LIBRARIES)
  foreach(link IN LISTS links)
    if(NOT link MATCHES "BUILD_INTERFACE" AND link MATCHES "([A-Za-z0-9_]+)::[A-Za-z]")
      list(APPEND dependencies ${CMAKE_MATCH_1})
    endif()
  endforeach()
endforeach()
list(REMOVE_DUPLICATES dependencies)

set_target_properties(plumbline_library PROPERTIES EXPORT_NAME plumbline)
set_target_properties(plumbline_cli PROPERTIES EXPORT_NAME cli)
set_target_properties(plumbline PROPERTIES EXPORT_NAME command)
install(TARGETS plumbline_library plumbline EXPORT Plumbline)

include(CMakePackageConfigHelpers)
set(generated ${PROJECT_BINARY_DIR}/package)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Plumbline)
configure_file(cmake/PlumblineConfig.cmake.in ${generated}/PlumblineConfig.cmake @ONLY)
write_basic_package_version_file(${generated}/PlumblineConfigVersion.cmake
  COMPATIBILITY SameMajorVersion)
install(EXPORT Plumbline NAMESPACE Plumbline:: FILE PlumblineTargets.cmake
  DESTINATION ${package_dir})
install(DIRECTORY ${generated}/ DESTINATION ${package_dir})

set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/plumbline)
install(FILES LICENSE DESTINATION ${doc_dir} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${doc_dir} PATTERN "build*" EXCLUDE)
# The ports are compiled into the command. These copies are for people to take into their engines.
install(DIRECTORY ports/glsl ports/hlsl DESTINATION ${CMAKE_INSTALL_DATADIR}/plumbline/ports)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# dpkg-shlibdeps adds what the command needs to what linking against the library needs.
file(STRINGS scripts/packages.txt link_lines REGEX "^link ")
string(REGEX MATCHALL " [^ ;]+" link_packages "${link_lines}")
list(JOIN link_packages "," link_packages)
string(STRIP "${link_packages}" CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libvulkan1, mesa-vulkan-drivers | vulkan-icd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, catch2")
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME plumbline)
set(CPACK_PACKAGE_FILE_NAME plumbline-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_CONTACT "The Plumbline project")
set(CPACK_PACKAGE_DESCRIPTION
  "Renders shaders on the CPU, judges the pictures of GPU ports, and traces shader maths.
This package holds the command, the C++ libraries and headers, and the CMake package.")
set(CPACK_STRIP_FILES ON)
include(CPack)
