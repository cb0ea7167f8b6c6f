/* Plugins for tests, written in the case's folder. */
#pragma once

#include "tests/support/program.h"

/* Compiles mine.so from this text, with the installed header before it. */
void build_plugin(const char *source);

/* Writes mine.py, whose class has this body and is named "mine". `preamble` comes before it. */
void write_python_plugin(const char *preamble, const char *body);

/* Runs the scenario in both engines, which must fail with one message. Returns what they print. */
const char *mistake_in(const char *scenario);
