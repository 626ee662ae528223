"""Files as bytes and text: unpacking, encodings, safe XML, and the detection of formats."""
