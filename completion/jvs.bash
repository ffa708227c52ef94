# shellcheck shell=bash
# Completion for jvsd and jvsctl in bash. The programs know their own words; without any, files are offered.

_jvs() {
    mapfile -t COMPREPLY < <("${1/#\~/$HOME}" --complete "${COMP_WORDS[@]:1:COMP_CWORD-1}" "$2" 2>/dev/null)
}

complete -o default -F _jvs jvsd jvsctl
