"""For pvpython: prints, as JSON, what each of ParaView's XDMF readers makes of each series."""
import json
import sys

from paraview import simple


def describe(data):
    if data.IsA("vtkMultiBlockDataSet"):
        return [block for n in range(data.GetNumberOfBlocks()) for block in describe(data.GetBlock(n))]
    if data.IsA("vtkMultiPieceDataSet"):
        return [block for n in range(data.GetNumberOfPieces()) for block in describe(data.GetPiece(n))]
    arrays = {"points": data.GetPoints().GetData()}
    for place in data.GetPointData(), data.GetCellData():
        arrays.update({place.GetArrayName(n): place.GetArray(n) for n in range(place.GetNumberOfArrays())})
    values = {name: [array.GetTuple(n) for n in range(array.GetNumberOfTuples())] for name, array in arrays.items()}
    cells = [[data.GetCell(n).GetPointId(k) for k in range(data.GetCell(n).GetNumberOfPoints())]
             for n in range(data.GetNumberOfCells())]
    return [dict(values, cells=cells)]


def read(reader):
    reader.UpdatePipelineInformation()
    times = reader.TimestepValues
    for time in [times] if isinstance(times, float) else list(times):
        reader.UpdatePipeline(time)
        yield time, describe(reader.GetClientSideObject().GetOutputDataObject(0))


print(json.dumps([{"XDMF 2": list(read(simple.XDMFReader(FileNames=[path]))),
                   "XDMF 3": list(read(simple.Xdmf3ReaderS(FileName=[path])))} for path in sys.argv[1:]]))
