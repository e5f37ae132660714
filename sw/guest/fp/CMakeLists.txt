limp_add_guest(fp LANGUAGE FP SUFFIX fp PRELUDE prelude.daisy TAKES_DEMAND
               SOURCES calls.cpp objects.cpp parser.cpp primitives.cpp scanner.cpp shapes.cpp
                       translate.cpp)
