# Someone else's project, which gets libjvs in each of the three ways.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(GIT_URL)
    include(FetchContent)
    FetchContent_Declare(jvs GIT_REPOSITORY ${GIT_URL} GIT_TAG ${GIT_TAG})
    FetchContent_MakeAvailable(jvs)
elseif(CHECKOUT)
    add_subdirectory(${CHECKOUT} jvs)
else()
    find_package(jvs 0.1 REQUIRED ${COMPONENTS})
endif()

add_executable(emulator emulator.cpp)
target_link_libraries(emulator PRIVATE jvs::core)

if(TARGET jvs::linux)
    add_executable(host host.cpp)
    target_link_libraries(host PRIVATE jvs::linux)
endif()
