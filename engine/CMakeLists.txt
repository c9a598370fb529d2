add_library(batchsim_engine STATIC)
batchsim_unit(batchsim_engine model model/*.cpp)
batchsim_unit(batchsim_engine kernel offline/*.cpp simulation/*.cpp)
batchsim_unit(batchsim_engine tables tables/*.cpp tables/formats/*.cpp)
batchsim_unit(batchsim_engine scenario scenario/*.cpp)
batchsim_unit(batchsim_engine experiment experiment/*.cpp experiment/worst/*.cpp)
target_include_directories(batchsim_engine PUBLIC . include)
target_link_libraries(batchsim_engine
  PUBLIC Boost::headers fmt::fmt Iconv::Iconv
  PRIVATE batchsim_cctz batchsim_utf8proc batchsim_zip EXPAT::EXPAT nlohmann_json::nlohmann_json
          TBB::tbb tomlplusplus::tomlplusplus ZLIB::ZLIB)
