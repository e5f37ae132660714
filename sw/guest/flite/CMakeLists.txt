limp_add_guest(flite LANGUAGE F-lite SUFFIX hs fl PRELUDE prelude.daisy
  SOURCES builtins.cpp constructors.cpp emitter.cpp layout.cpp lexer.cpp matcher.cpp module.cpp
          parser.cpp patterns.cpp translate.cpp)
limp_embed_daisy(limp_guest_flite library.fl limp::guest::flite library_text)
