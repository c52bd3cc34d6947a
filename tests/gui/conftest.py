import gc

import pytest

from intronview.gui.app.window import Window
from tests.support.driver import Driver, wait_until


@pytest.fixture
def new_window(qtbot):
    drivers = []

    def create():
        window = Window()
        window.showNormal()
        window.resize(1366, 768)
        window.complete()
        wait_until(window.workspace.startup_jobs.is_idle)
        drivers.append(Driver(window))
        return drivers[-1]

    gc.disable()  # As in the application: Qt objects must not die on another thread.
    yield create
    for driver in drivers:
        driver.close()
    gc.collect(1)
    gc.enable()


@pytest.fixture
def empty(new_window):
    return new_window()


@pytest.fixture
def ui(empty, example):
    """On the simulated example."""
    empty.open(example)
    return empty
