#include "exact/support/stop.h"

static _Thread_local taut_stop_test installed;

taut_stop_test taut_stop_test_install(taut_stop_test test)
{
    taut_stop_test before = installed;
    installed = test;
    return before;
}

bool taut_should_stop(void)
{
    return installed.is_stopped && installed.is_stopped(installed.data);
}
