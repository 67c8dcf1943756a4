# Someone else's project, which knows omnipitch only as it is installed.
cmake_minimum_required(VERSION 3.21)
project(my_team LANGUAGES CXX)

find_package(omnipitch 0.1 REQUIRED)
add_executable(my-team ${SOURCE} released_headers.cpp)
target_link_libraries(my-team PRIVATE omnipitch::net omnipitch::agents)
