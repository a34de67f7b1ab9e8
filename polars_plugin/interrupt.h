/* Ctrl-C during a call. Polars notices it only between its own steps, and cannot tell a plugin. */
#ifndef POLARS_PLUGIN_INTERRUPT_H
#define POLARS_PLUGIN_INTERRUPT_H

/* Start to watch on behalf of this thread. */
void watch_for_interrupt(void);

/* Whether there has been a Ctrl-C since. */
int was_interrupted(void);

#endif
