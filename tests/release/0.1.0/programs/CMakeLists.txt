# A user's project. It builds inside Plumbline's own build, or by itself against an installed one.
cmake_minimum_required(VERSION 3.22)
project(PlumblineUser LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL)
  find_package(Plumbline 0.1 REQUIRED)
  include(installed_files.cmake)
  enable_testing()
endif()
find_package(Catch2 REQUIRED)

function(add_program name)
  add_executable(release_0_1_0_${name} ${name}.cpp)
  target_link_libraries(release_0_1_0_${name} PRIVATE ${ARGN})
endfunction()

foreach(name scene render shader math verify trace)
  add_program(${name} Plumbline::plumbline)
  add_test(NAME "release 0.1.0: C++ ${name}" COMMAND release_0_1_0_${name})
endforeach()

add_program(matcher Plumbline::plumbline Catch2::Catch2WithMain)
add_test(NAME "release 0.1.0: C++ matcher" COMMAND release_0_1_0_matcher)

add_program(command_line Plumbline::cli)
add_test(NAME "release 0.1.0: C++ command line" COMMAND release_0_1_0_command_line)

add_test(NAME "release 0.1.0: the command's target" COMMAND Plumbline::command shaders unlit)
