"""Formats that are recognised but not read, each with a way to convert it."""

_SAVE = "np.savez('u.npz', x=x, t=t, u=u)"
_UNSAFE = "which is never loaded, because that could run code"
# A pattern for a file's first bytes, and the refusal.
UNREAD = {
    rb"# vtk DataFile|.{0,400}<(?:VTKFile|Xdmf)": (
        "It is VTK or XDMF, which is not read. In ParaView choose Save Data as CSV, or convert it: "
        "m = meshio.read(name); np.savez('u.npz', x=m.points[:, 0], **m.point_data)"
    ),
    rb"PAR1": "It is Parquet, which is not read. Convert it: pd.read_parquet(name).to_csv('u.csv')",
    rb"ARROW1|FEA1": (
        "It is Feather, which is not read. Convert it: pd.read_feather(name).to_csv('u.csv')"
    ),
    rb"PK\x03\x04.{26,300}data\.pkl|\x80\x02\x8a\x0al\xfc\x9c": (
        f"It is PyTorch's format, {_UNSAFE}. "
        "Convert a tensor: np.save('u.npy', torch.load(name).detach().cpu())"
    ),
    rb"\x80[\x02-\x05]": f"It is a pickle, {_UNSAFE}. Save plain arrays: {_SAVE}",
    rb"CDF\x05": "It is NetCDF's CDF-5. Convert it: nccopy -k nc4 old.nc new.nc",
    rb"\xd0\xcf\x11\xe0": "It is an old or encrypted Excel file. Save it as .xlsx or CSV.",
    rb"PK\x03\x04.{26,80}opendocument": "It is OpenDocument. Save it as .xlsx or CSV.",
    rb"#!TDV": "It is Tecplot's binary format. Write it as ASCII, with point packing.",
    rb"PK\x03\x04|PK\x05\x06|BZh\d|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!|.{257}ustar[\0 ]": (
        "It is an archive, but neither .npz, .xlsx nor one file in gzip. Unpack it first."
    ),
    rb"\x89PNG|\xff\xd8\xff|GIF8|%PDF-": (
        f"It is a picture or a document. Save the numbers: {_SAVE}"
    ),
}
