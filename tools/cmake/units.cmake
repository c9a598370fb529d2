# Most of the time that a small file takes to compile goes on the standard headers. So files are
# compiled in a few large units, and names in their unnamed namespaces must not clash.
option(BATCHSIM_UNITS "Compile in a few large units" ON)

# batchsim_unit(TARGET NAME [COLD] PATTERNS... [EXCEPT FILES...]). Code that is COLD is not worth optimising much.
function(batchsim_unit target name)
  cmake_parse_arguments(PARSE_ARGV 2 unit COLD "" EXCEPT)
  file(GLOB sources CONFIGURE_DEPENDS ${unit_UNPARSED_ARGUMENTS})
  list(TRANSFORM unit_EXCEPT PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  list(REMOVE_ITEM sources ${unit_EXCEPT} "")
  if(BATCHSIM_UNITS)
    list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"  // NOLINT(bugprone-suspicious-include)\n")
    list(JOIN sources "" text)
    # Clang's analyser looks into included source files only under this name.
    set(sources ${CMAKE_CURRENT_BINARY_DIR}/UnifiedSource-${name}.cpp)
    file(CONFIGURE OUTPUT ${sources} CONTENT "${text}" @ONLY)
  endif()
  target_sources(${target} PRIVATE ${sources})
  if(unit_COLD)
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Og>)
  endif()
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(-Wno-subobject-linkage) # It takes an included source file for a header.
endif()
