file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(batchsim_engine STATIC ${sources})
target_include_directories(batchsim_engine PUBLIC . include)
target_link_libraries(batchsim_engine
  PUBLIC Boost::headers fmt::fmt Iconv::Iconv ZLIB::ZLIB
  PRIVATE TBB::tbb tomlplusplus::tomlplusplus)
