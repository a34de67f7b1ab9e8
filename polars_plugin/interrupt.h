/* Ctrl-C during a call. Polars notices it only between its own steps, and cannot tell a plugin. */
#ifndef POLARS_PLUGIN_INTERRUPT_H
#define POLARS_PLUGIN_INTERRUPT_H

/* Start to watch on behalf of this thread. */
void watch_for_interrupt(void);

/* Whether there has been a Ctrl-C since. */
int was_interrupted(void);

/* Python may replace Polars' handler of SIGINT with its own. A Ctrl-C that reaches that one counts
 * only if `stops` then returns nonzero, since a program may have its own plans for the signal. */
void judge_interrupts_by(int (*stops)(void));

#endif
