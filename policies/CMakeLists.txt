add_library(batchsim_policies STATIC)
batchsim_unit(batchsim_policies policies *.cpp simple/*.cpp paper/*.cpp proved/*.cpp forecast/*.cpp planning/*.cpp
              wrappers/*.cpp)
batchsim_unit(batchsim_policies adaptive adaptive/*.cpp)
target_include_directories(batchsim_policies PUBLIC .)
target_link_libraries(batchsim_policies PUBLIC batchsim_engine)
