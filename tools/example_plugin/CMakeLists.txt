cmake_minimum_required(VERSION 3.21)
project(patient LANGUAGES CXX)

find_package(batchsim 1 REQUIRED)

add_library(patient MODULE patient.cpp)
set_target_properties(patient PROPERTIES PREFIX "")
target_link_libraries(patient PRIVATE batchsim::plugin)
