cmake_minimum_required(VERSION 3.22)
project(Plumbline VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A reference renderer: the same bits on every machine")

option(PLUMBLINE_BUILD_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(PLUMBLINE_UNITY "Compile each room's files together, which is faster from scratch" ON)
option(PLUMBLINE_STRICT "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(cmake/Rooms.cmake)

find_package(glm REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)

# A room includes only from the rooms before it.
foreach(room rasterizer billboard files language scenes verdict golden inspect gpu cli)
  add_subdirectory(${room})
endforeach()
include(cmake/Package.cmake)

if(PLUMBLINE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
