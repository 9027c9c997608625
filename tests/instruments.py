"""The same channels, as each logger and program saves them. The layouts follow the makers' exports."""

import io
import struct
from typing import NamedTuple

import nptdms
import numpy as np
import openpyxl


class Recorded(NamedTuple):
    name: str
    unit: str
    values: list


def _text(rows, delimiter, encoding="utf-8"):
    return "".join(delimiter.join(map(str, row)) + "\r\n" for row in rows).encode(encoding)


def _parts(channels):
    """The names, the units, and the numbered rows of readings."""
    names, units, values = zip(*channels, strict=True)
    return names, units, list(enumerate(zip(*values, strict=True)))


def _stamp(second):
    return f"2024-05-01 12:{second // 60:02d}:{second % 60:02d}"


def plain(channels):
    names, units, rows = _parts(channels)
    headers = [f"{name} [{unit}]" if unit else name for name, unit in zip(names, units, strict=True)]
    return _text([["time [s]", *headers], *([i / 2, *row] for i, row in rows)], ",")


def toa5(channels):
    names, units, rows = _parts(channels)
    header = [
        ["TOA5", "Site", "CR6", "1", "CR6.Std.12", "CPU:gauges.CR6", "1", "Fast"],
        ["TIMESTAMP", "RECORD", *names],
        ["TS", "RN", *units],
        ["", "", *["Smp"] * len(names)],
    ]
    quoted = [[f'"{cell}"' for cell in row] for row in header]
    return _text([*quoted, *([f'"{_stamp(i)}"', 500 + i, *row] for i, row in rows)], ",")


def catman(channels):
    names, units, rows = _parts(channels)
    width = len(names) + 1
    keys = ["HBM_CATMAN_DATAFILE_40", "", "01.05.2024", "12:00", f"CHANNELS: {width}", "SEPARATOR: 9", ""]
    settings = [[setting] * width for setting in ("T0 =24/05/01 12:00:00", "dt =500 ms", "fg = 2 Hz")]
    data = [[str(value).replace(".", ",") for value in (i / 2, *row)] for i, row in rows]
    header = [*([key] for key in keys), ["Time 1 - default sample rate", *names], ["s", *units], *settings, []]
    return _text(header + data, "\t", "cp1252")


def lvm(channels):
    names, units, rows = _parts(channels)
    header = [
        ["LabVIEW Measurement", ""],
        ["Separator", "Tab"],
        ["Decimal_Separator", "."],
        ["***End_of_Header***", ""],
        [],
        ["Channels", len(names)],
        ["Samples", *[len(rows)] * len(names)],
        ["Y_Unit_Label", *units],
        ["Delta_X", *[0.5] * len(names)],
        ["***End_of_Header***", ""],
        ["X_Value", *names, "Comment"],
    ]
    return _text([*header, *([f"{value:.6f}" for value in (i / 2, *row)] for i, row in rows)], "\t")


def openfast(channels):
    names, units, rows = _parts(channels)
    header = [[], ["Predictions of 01-May-2024, for a tower of 90 m"], [], ["Time", *names]]
    header.append([f"({unit or '-'})" for unit in ("s", *units)])
    data = [[f"{value:14.6E}" for value in (i / 2, *row)] for i, row in rows]
    return _text([*header, *data, [], ["The output ends here, on 01-May-2024 at 12:00:05."]], "\t")


def settings_first(channels):
    """A counter beside the time, and labelled rows in an order of their own."""
    names, units, rows = _parts(channels)
    header = [["Rate", "", *[100] * len(names)], ["Unit", "", *units], ["Time", "Scan", *names]]
    return _text([*header, *([_stamp(i), i + 1, *row] for i, row in rows), ["End of data"]], ";", "utf-16")


def workbook(rows, edit=lambda book: None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book)
    book.save(saved)
    return saved.getvalue()


def sheet(channels):
    names, units, rows = _parts(channels)
    return workbook([["Rig 2"], ["time", *names], ["s", *units], *([i / 2, *row] for i, row in rows)])


def tdms(channels):
    saved = io.BytesIO()
    with nptdms.TdmsWriter(saved) as writer:
        writer.write_segment(
            [
                nptdms.ChannelObject("rig", name, np.array(values, float), {"unit_string": unit})
                for name, unit, values in channels
            ]
        )
    return saved.getvalue()


def rpc(channels, scale=0.25):
    """In groups of four points."""
    points = len(channels[0].values)
    frames = -(-points // 4)
    header = {"FORMAT": "BINARY", "NUM_HEADER_BLOCKS": 5, "NUM_PARAMS": 8 + 3 * len(channels)}
    header |= {"CHANNELS": len(channels), "PTS_PER_FRAME": 4, "PTS_PER_GROUP": 4, "FRAMES": frames, "SAMPLES": points}
    for number, (name, unit, _) in enumerate(channels, 1):
        header |= {f"DESC.CHAN_{number}": name, f"UNITS.CHAN_{number}": unit, f"SCALE.CHAN_{number}": scale}
    records = b"".join(struct.pack("32s96s", key.encode(), str(text).encode("latin-1")) for key, text in header.items())
    counts = np.pad([np.divide(each.values, scale) for each in channels], ((0, 0), (0, 4 * frames - points)))
    return records.ljust(5 * 512, b"\0") + counts.astype("<i2").reshape(-1, frames, 4).swapaxes(0, 1).tobytes()


LOGGERS = (plain, toa5, catman, lvm, openfast, settings_first, sheet, tdms, rpc)
