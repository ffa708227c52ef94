# The component "programs": jvsd, jvsctl and everything that goes with them.

set(JVS_SYSTEMD_UNIT_DIR lib/systemd/system CACHE STRING "Where the systemd unit is installed")
set(JVS_UDEV_RULES_DIR lib/udev/rules.d CACHE STRING "Where the udev rules are installed")

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
set(share ${CMAKE_INSTALL_DATAROOTDIR})
# Not CMAKE_INSTALL_DATADIR: the programs look here whatever that says.
cmake_path(SET data_dir NORMALIZE ${CMAKE_INSTALL_BINDIR}/../share/jvs)

foreach(program jvsd jvsctl)
    install(TARGETS ${program})
    install(FILES $<TARGET_PROPERTY:${program},JVS_MAN_PAGE> DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES completion/jvs.bash DESTINATION ${share}/bash-completion/completions RENAME ${program})
    install(FILES completion/jvs.fish DESTINATION ${share}/fish/vendor_completions.d RENAME ${program}.fish)
endforeach()
install(FILES completion/jvs.zsh DESTINATION ${share}/zsh/site-functions RENAME _jvs)

install(DIRECTORY profiles DESTINATION ${data_dir})
install(DIRECTORY integrations DESTINATION ${data_dir} USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(FILES jvsd/systemd/example.toml DESTINATION ${data_dir})
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

install(FILES udev/70-jvs.rules DESTINATION ${JVS_UDEV_RULES_DIR})
install(FILES jvsd/systemd/sysusers.conf DESTINATION lib/sysusers.d RENAME jvsd.conf)

# The unit names jvsd's path, which `cmake --install --prefix` may change after the build.
set(unit ${PROJECT_BINARY_DIR}/install/jvsd@.service)
install(CODE "
    get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}/\" ABSOLUTE)
    get_filename_component(jvsd_path [[${CMAKE_INSTALL_BINDIR}/jvsd]] ABSOLUTE BASE_DIR \"\${prefix}\")
    string(REPLACE % %% jvsd_path \"\${jvsd_path}\")
    configure_file([[${PROJECT_SOURCE_DIR}/jvsd/systemd/jvsd@.service.in]] [[${unit}]] @ONLY)")
install(FILES ${unit} DESTINATION ${JVS_SYSTEMD_UNIT_DIR})
