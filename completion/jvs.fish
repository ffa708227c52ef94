# Completion for jvsd and jvsctl in fish. The programs know their own words; without any, files are offered.

function __jvs_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l program (string replace -r '^~' $HOME -- $words[1])
    command -q $program; and command $program --complete $words[2..] "$current" 2>/dev/null | string match '*'
end

complete -c (status basename | string replace .fish '') -n '__jvs_complete >/dev/null' -f -a '(__jvs_complete)'
