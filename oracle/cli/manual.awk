# Prints the man page of ./program from its help. It takes the variables program, version and docdir.

function roff(text) {
    gsub(/-/, "\\-", text)
    return text ~ /^[.']/ ? "\\&" text : text
}

function after_colon(line) {
    return roff(substr(line, index(line, ": ") + 2))
}

function print_command(name,    help, line, term) {
    help = "./" program " " name " --help"
    print ".SS " name
    help | getline line
    print toupper(substr(after_colon(line), 1, 1)) substr(after_colon(line), 2) "."
    while ((help | getline line) > 0) {
        if (line ~ /^usage: /) {
            print ".PP\n.B " after_colon(line)
        } else if (line ~ /^example: /) {
            print ".TP\nExample:\n.B " after_colon(line)
        } else if (line ~ /^  /) {
            term = substr(line, 3, 22)
            sub(/ +$/, "", term)
            print ".TP\n.B " roff(term) "\n" roff(substr(line, 25))
        } else if (line != "") {
            print ".PP\n" toupper(substr(line, 1, 1)) substr(line, 2)
        }
    }
    close(help)
}

BEGIN {
    overview = "./" program " --help"
    if ((overview | getline line) <= 0)
        exit 1
    print ".TH " toupper(program) " 1 \"\" \"taut " version "\"\n.SH NAME"
    print roff(program) " \\- " after_colon(line)
    while ((overview | getline line) > 0) {
        if (line ~ /^usage: /)
            print ".SH SYNOPSIS\n.B " after_colon(line) "\n.SH DESCRIPTION"
        else if (line ~ /^Exit: /)
            status = after_colon(line)
        else if (line ~ /^  / && split(line, words, " "))
            names[++count] = words[1]
        else if (line != "")
            print roff(line)
    }
    print ".SH COMMANDS"
    for (i = 1; i <= count; i++)
        print_command(names[i])
    print ".SH EXIT STATUS\n" status
    print ".SH SEE ALSO\n.BR " (program == "taut" ? "taut\\-fuzz" : "taut") " (1)"
    print ".PP\nThe manual starts at\n.IR " roff(docdir) "/README.md ."
}
