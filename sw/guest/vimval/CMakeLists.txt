limp_add_guest(vimval LANGUAGE VimVal SUFFIX val PRELUDE prelude.daisy
               SOURCES builtins.cpp checker.cpp declarations.cpp emitter.cpp read/lexer.cpp loops.cpp
                       needs.cpp read/parser.cpp printers.cpp ranges.cpp resolver.cpp shell.cpp
                       read/type_parser.cpp
                       types.cpp)
