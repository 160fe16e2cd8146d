//! No XML makes the workbook reader panic. The input is packed here, since a mutated archive fails its checksum.
#![no_main]

use std::io::Write;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let fixed: [(&str, &[u8]); 2] = [
        ("xl/workbook.xml", br#"<sheet name="a" id="1"/>"#),
        (
            "xl/_rels/workbook.xml.rels",
            br#"<Relationship Id="1" Target="sheet.xml"/>"#,
        ),
    ];
    let fuzzed = ["xl/sheet.xml", "xl/sharedStrings.xml", "xl/styles.xml"]
        .into_iter()
        .zip(bytes.split(|&byte| byte == 0));
    let mut packed = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut packed);
    for (path, content) in fixed.into_iter().chain(fuzzed) {
        let (mut entry, config) = archive.new_file(path).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(content).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    let _ = orthant::read_matrix(packed);
});
