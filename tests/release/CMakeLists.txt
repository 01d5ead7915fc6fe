# Holds this build to what each release did. docs/development.md says how a release is pinned.
find_program(PLUMBLINE_PYTHON python3 HINTS /usr/bin)
set_directory_properties(PROPERTIES LABELS release)

function(add_pin_test name)
  if(PLUMBLINE_PYTHON)
    add_test(NAME ${name}
      COMMAND ${PLUMBLINE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/driver/pin.py ${ARGN})
  else()
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED: needs python3")
  endif()
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
endfunction()

file(GLOB versions RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS [0-9]*)
foreach(version IN LISTS versions)
  set(release ${CMAKE_CURRENT_SOURCE_DIR}/${version})
  add_pin_test("release ${version}: the pinned files are unchanged" ${release} unchanged)

  file(GLOB groups CONFIGURE_DEPENDS ${release}/cases/*.toml)
  foreach(path IN LISTS groups)
    get_filename_component(group ${path} NAME_WE)
    add_pin_test("release ${version}: ${group}"
      ${release} check $<TARGET_FILE:Plumbline::command> ${group})
  endforeach()
  # Lavapipe leaks when it is unloaded.
  set_tests_properties("release ${version}: gpu" PROPERTIES
    ENVIRONMENT_MODIFICATION "ASAN_OPTIONS=string_append::detect_leaks=0")

  # The programs' own CMakeLists.txt is a user's, and knows nothing of our warnings.
  add_subdirectory(${version}/programs)
  get_directory_property(programs DIRECTORY ${version}/programs BUILDSYSTEM_TARGETS)
  foreach(program IN LISTS programs)
    plumbline_configure(${program})
    target_compile_options(${program} PRIVATE -O0)
  endforeach()
endforeach()
