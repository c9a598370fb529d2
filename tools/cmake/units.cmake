# Most of the time that a small file takes to compile goes on the standard headers and their
# templates. So files are compiled in a few large units, and names in their unnamed namespaces must
# not clash.
set(BATCHSIM_ALONE "^$" CACHE STRING "A regular expression for the sources that are compiled one by one")
set(BATCHSIM_COLD_FLAGS $<$<CONFIG:Release>:-Og> CACHE STRING "Further flags for code that runs once")
option(BATCHSIM_LIST_SOURCES "Give compile_commands.json a command for each source of a unit" ON)

# batchsim_unit(TARGET NAME [COLD | WARM] PATTERNS... [EXCEPT PATTERNS...])
# Code that is COLD runs once for a command, and is not worth optimising much. WARM code gains
# nothing from -O3.
function(batchsim_unit target name)
  cmake_parse_arguments(PARSE_ARGV 2 unit "COLD;WARM" "" EXCEPT)
  file(GLOB sources CONFIGURE_DEPENDS ${unit_UNPARSED_ARGUMENTS})
  file(GLOB others CONFIGURE_DEPENDS ${unit_EXCEPT} "")
  list(REMOVE_ITEM sources ${others} "")

  set(compiled "")
  set(text "")
  foreach(source ${sources})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    if(path MATCHES "${BATCHSIM_ALONE}")
      list(APPEND compiled ${source})
    else()
      # The path is relative, so that ccache knows the same unit in another checkout.
      string(APPEND text "#include \"${path}\"  // NOLINT(bugprone-suspicious-include)\n")
      batchsim_list_source(${target} ${source})
    endif()
  endforeach()
  if(text)
    # Clang's analyser looks into included source files only under this name.
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/UnifiedSource-${name}.cpp)
    file(CONFIGURE OUTPUT ${unit} CONTENT "${text}" @ONLY)
    set_source_files_properties(${unit} PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR})
    list(APPEND compiled ${unit})
  endif()
  target_sources(${target} PRIVATE ${compiled})
  if(unit_COLD)
    set_source_files_properties(${compiled} PROPERTIES COMPILE_OPTIONS "${BATCHSIM_COLD_FLAGS}")
  elseif(unit_WARM)
    set_source_files_properties(${compiled} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
  endif()
endfunction()

# An editor needs a command for each source. They come from a twin of the target, which is built
# only on request.
function(batchsim_list_source target source)
  if(NOT BATCHSIM_LIST_SOURCES OR NOT CMAKE_EXPORT_COMPILE_COMMANDS)
    return()
  endif()
  if(NOT TARGET ${target}_sources)
    add_library(${target}_sources OBJECT EXCLUDE_FROM_ALL)
    target_include_directories(${target}_sources PRIVATE $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
    target_compile_definitions(${target}_sources PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
  endif()
  target_sources(${target}_sources PRIVATE ${source})
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(-Wno-subobject-linkage) # It takes an included source file for a header.
endif()
