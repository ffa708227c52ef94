#compdef jvsd jvsctl
# The programs know their own words; without any, files are offered.

local -a found
found=(${(f)"$(${~words[1]} --complete "${(@)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)"})
compadd -a found || { compset -P '*='; _files }
