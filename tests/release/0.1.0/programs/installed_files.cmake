# Stops the configuration if the package has lost a file that the release installed.
get_target_property(command Plumbline::command LOCATION)
get_filename_component(prefix ${command}/../.. ABSOLUTE)

file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/installed-files.txt paths)
foreach(path IN LISTS paths)
  if(NOT EXISTS ${prefix}/${path})
    message(SEND_ERROR "${path} is no longer installed")
  endif()
endforeach()

if(NOT Plumbline_DIR MATCHES "/lib[^;]*/cmake/Plumbline$")
  message(SEND_ERROR "the CMake package has moved to ${Plumbline_DIR}")
endif()
