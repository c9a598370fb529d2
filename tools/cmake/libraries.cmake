# Finds the libraries, and names the Debian package of each one that is missing.
set(missing "")

macro(batchsim_package debian name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND missing ${debian})
  endif()
endmacro()

# For libraries whose CMake files Debian lacks, or that ask for programs which we do not need.
macro(batchsim_library debian name header)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${name})
  if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
    add_library(batchsim_${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(batchsim_${name} PROPERTIES
      IMPORTED_LOCATION ${${name}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
  else()
    list(APPEND missing ${debian})
  endif()
endmacro()

batchsim_package(libabsl-dev absl CONFIG)
batchsim_package(libboost-program-options-dev Boost 1.74 CONFIG COMPONENTS program_options)
batchsim_package(libexpat1-dev EXPAT)
batchsim_package(libfmt-dev fmt 9)
batchsim_package(libicu-dev ICU COMPONENTS i18n uc)
batchsim_package(libtbb-dev TBB)
batchsim_package(libtomlplusplus-dev tomlplusplus 3)
batchsim_package(libxml2-dev LibXml2)
batchsim_package(nlohmann-json3-dev nlohmann_json 3)
batchsim_package(zlib1g-dev ZLIB)
batchsim_library(libbfio-dev bfio libbfio.h) # libolecf.h includes it.
batchsim_library(libcpp-httplib-dev cpp-httplib httplib.h)
batchsim_library(libical-dev ical libical/ical.h)
batchsim_library(libolecf-dev olecf libolecf.h)
batchsim_library(libutf8proc-dev utf8proc utf8proc.h)
batchsim_library(libxlsxwriter-dev xlsxwriter xlsxwriter.h)
batchsim_library(libzip-dev zip zip.h)

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "batchsim needs libraries that are missing. On Debian:\n"
                      "  apt-get install ${missing}")
endif()
