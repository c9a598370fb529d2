file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(batchsim_policies STATIC ${sources})
target_include_directories(batchsim_policies PUBLIC .)
target_link_libraries(batchsim_policies PUBLIC batchsim_engine)
