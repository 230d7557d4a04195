"""A reader of output that owes nothing to the library."""
import xml.etree.ElementTree as xml

import h5py


def read_series(path):
    """Follows the XDMF description: a list of (time, blocks), where a block is {name: array}."""
    def load(item):
        name, dataset = item.text.rsplit(":", 1)
        with h5py.File(path.parent / name, "r") as file:
            array = file[dataset][()]
        assert " ".join(map(str, array.shape)) == item.get("Dimensions")
        return array

    def read_block(grid):
        names = {"Geometry": "points", "Topology": "cells"}
        return {names.get(part.tag, part.get("Name")): load(item) for part in grid for item in part.iter("DataItem")}

    return [(float(step.find("Time").get("Value")), [read_block(grid) for grid in step.findall("Grid") or [step]])
            for step in xml.parse(path).find("Domain/Grid")]
