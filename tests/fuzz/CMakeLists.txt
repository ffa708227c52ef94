set(target_folders core)
set(target_library jvs_core)
if(JVS_LINUX)
    list(APPEND target_folders linux)
    set(target_library jvsd_parts)
endif()
jvs_sources(target_sources ${target_folders})
list(APPEND target_sources target.cpp scripted_bus.cpp)
set(jvsctl_parsers watch/output_setting.cpp commands/573/bridge_messages.cpp)
list(TRANSFORM jvsctl_parsers PREPEND ${PROJECT_SOURCE_DIR}/jvsctl/)
if(JVS_LINUX)
    list(APPEND target_sources ${jvsctl_parsers})
endif()

function(jvs_add_fuzzer name)
    add_executable(${name} ${ARGN} ${target_sources})
    jvs_configure(${name})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(${name} PRIVATE ${target_library})
    target_compile_options(${name} PRIVATE -O0)
endfunction()

if(NOT JVS_FUZZ)
    jvs_add_fuzzer(fuzz-seeded seeded_main.cpp)
    add_test(NAME fuzz-seeded COMMAND fuzz-seeded)
    # Compiled for the sake of the compiler's warnings and the linter.
    add_library(fuzz_entry OBJECT libfuzzer_main.cpp)
    jvs_configure(fuzz_entry)
    target_include_directories(fuzz_entry PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(fuzz_entry PRIVATE jvs_core)
    return()
endif()

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
set(instrumented -O1 -gline-tables-only -fsanitize=fuzzer-no-link ${sanitizers} -D_GLIBCXX_ASSERTIONS)

jvs_add_fuzzer(fuzz libfuzzer_main.cpp)
target_compile_options(fuzz PRIVATE -gline-tables-only ${sanitizers} -D_GLIBCXX_ASSERTIONS)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer ${sanitizers})

# Instrumenting is slow, so it is for the core and whatever else reads what a target feeds it.
target_compile_options(jvs_core PRIVATE ${instrumented})
function(jvs_set_on_sources folder patterns)
    list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/${folder}/)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    set_property(SOURCE ${sources} DIRECTORY ${PROJECT_SOURCE_DIR}/${folder} PROPERTY ${ARGN})
endfunction()
jvs_set_on_sources(libjvs
    "src/profile/*.cpp;src/program/json.cpp;src/program/control_lines.cpp;src/linux/*_reader.cpp"
    COMPILE_OPTIONS ${instrumented})
jvs_set_on_sources(libjvs "src/linux/shift_jis.cpp;src/linux/sense.cpp;src/linux/gpio.cpp;src/linux/input_codes.cpp"
    COMPILE_OPTIONS ${instrumented})
jvs_set_on_sources(jvsd
    "control/*.cpp;devices/*.cpp;web/*.cpp;requests.cpp;card_folder.cpp;cabinet_clock.cpp;manual_inputs.cpp;wire.cpp"
    COMPILE_OPTIONS ${instrumented})
jvs_set_on_sources(libjvs "src/linux/event_pipe.cpp" COMPILE_OPTIONS ${instrumented})
jvs_set_on_sources(jvsd "memento.cpp;resume.cpp;white_io_host.cpp;calendar_host.cpp" COMPILE_OPTIONS ${instrumented})
set_property(SOURCE ${jvsctl_parsers} PROPERTY COMPILE_OPTIONS ${instrumented})
