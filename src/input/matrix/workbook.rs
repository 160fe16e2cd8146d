//! The parts of an .xlsx archive (ECMA-376) that say what its cells mean: the sheets, the strings and the styles.

use std::collections::HashMap;

use rawzip::{CompressionMethod, ZipArchive};
use xmlparser::{ElementEnd, Token, Tokenizer};

use crate::Error;
use crate::input::limits::check_size;

pub(super) fn damaged<Cause>(_: Cause) -> Error {
    Error::new("this .xlsx file is damaged or cut off")
}

/// A piece of XML. Names have no prefix.
pub(super) enum Event<'a, 'b> {
    Start(&'a str, Attributes<'a, 'b>),
    Text(&'a str),
    End(&'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Attributes<'a, 'b>(&'b [(&'a str, &'a str)]);

impl<'a> Attributes<'a, '_> {
    pub(super) fn get(self, name: &str) -> &'a str {
        self.0
            .iter()
            .find(|attribute| attribute.0 == name)
            .map_or("", |attribute| attribute.1)
    }
}

pub(super) fn walk<'a>(
    xml: &'a str,
    mut visit: impl FnMut(Event<'a, '_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut name, mut attributes) = ("", Vec::new());
    for token in Tokenizer::from(xml) {
        match token.map_err(damaged)? {
            Token::ElementStart { local, .. } => {
                name = local.as_str();
                attributes.clear();
            }
            Token::Attribute { local, value, .. } => {
                attributes.push((local.as_str(), value.as_str()))
            }
            Token::ElementEnd {
                end: ElementEnd::Close(_, local),
                ..
            } => visit(Event::End(local.as_str()))?,
            Token::ElementEnd { end, .. } => {
                visit(Event::Start(name, Attributes(&attributes)))?;
                if end == ElementEnd::Empty {
                    visit(Event::End(name))?;
                }
            }
            Token::Text { text } | Token::Cdata { text, .. } => visit(Event::Text(text.as_str()))?,
            _ => {}
        }
    }
    Ok(())
}

pub(super) struct Workbook<'a> {
    bytes: &'a [u8],
    unpacked: usize,
}

impl<'a> Workbook<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, unpacked: 0 }
    }

    /// The text of a part, which is empty if there is no such part. All parts together count as the input's size.
    pub(super) fn part(&mut self, path: &str) -> Result<String, Error> {
        let archive = ZipArchive::from_slice(self.bytes).map_err(damaged)?;
        let mut entries = archive.entries();
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            if !entry
                .file_path()
                .as_bytes()
                .eq_ignore_ascii_case(path.as_bytes())
            {
                continue;
            }
            let size = usize::try_from(entry.uncompressed_size_hint()).unwrap_or(usize::MAX);
            self.unpacked = self.unpacked.saturating_add(size);
            check_size(self.unpacked)?;
            let packed = archive
                .get_entry(entry.wayfinder())
                .map_err(damaged)?
                .data();
            let bytes = match entry.compression_method() {
                CompressionMethod::STORE => packed.to_vec(),
                _ => miniz_oxide::inflate::decompress_to_vec_with_limit(packed, size)
                    .map_err(damaged)?,
            };
            let is_intact = bytes.len() == size && rawzip::crc32(&bytes) == entry.crc32();
            return String::from_utf8(bytes)
                .ok()
                .filter(|_| is_intact)
                .ok_or_else(|| damaged(()));
        }
        Ok(String::new())
    }

    /// The name and the path of each visible sheet.
    pub(super) fn sheets(&mut self) -> Result<Vec<(String, String)>, Error> {
        let (book, links) = (
            self.part("xl/workbook.xml")?,
            self.part("xl/_rels/workbook.xml.rels")?,
        );
        if book.is_empty() {
            return Err(Error::new(
                "this zip archive is not an .xlsx workbook: unpack it, or save it as .xlsx, .npy or CSV",
            ));
        }
        let (mut targets, mut sheets) = (HashMap::new(), Vec::new());
        for xml in [&links, &book] {
            walk(xml, |event| {
                match event {
                    Event::Start("Relationship", link) => {
                        targets.insert(link.get("Id"), link.get("Target"));
                    }
                    Event::Start("sheet", sheet)
                        if matches!(sheet.get("state"), "" | "visible") =>
                    {
                        let target = targets.get(sheet.get("id")).ok_or_else(|| damaged(()))?;
                        let path = target
                            .strip_prefix('/')
                            .map_or_else(|| format!("xl/{target}"), String::from);
                        sheets.push((sheet.get("name").into(), path));
                    }
                    _ => {}
                }
                Ok(())
            })?;
        }
        Ok(sheets)
    }

    pub(super) fn strings(&mut self) -> Result<Vec<String>, Error> {
        let (mut strings, mut is_inside) = (Vec::new(), false);
        walk(&self.part("xl/sharedStrings.xml")?, |event| {
            match event {
                Event::Start("si", _) => strings.push(String::new()),
                Event::Start(name, _) => is_inside = name == "t",
                Event::Text(text) if is_inside => strings
                    .last_mut()
                    .ok_or_else(|| damaged(()))?
                    .push_str(text),
                _ => is_inside = false,
            }
            Ok(())
        })?;
        Ok(strings)
    }

    /// For each cell style, whether it shows a date or a time.
    pub(super) fn date_styles(&mut self) -> Result<Vec<bool>, Error> {
        let xml = self.part("xl/styles.xml")?;
        let (mut formats, mut styles, mut is_inside) = (HashMap::new(), Vec::new(), false);
        walk(&xml, |event| {
            match event {
                Event::Start("numFmt", format) => {
                    formats.insert(format.get("numFmtId"), is_date(format.get("formatCode")));
                }
                Event::Start("cellXfs", _) => is_inside = true,
                Event::End("cellXfs") => is_inside = false,
                Event::Start("xf", style) if is_inside => {
                    let id = style.get("numFmtId");
                    let is_built_in_date =
                        matches!(id.parse(), Ok(14..=22 | 27..=36 | 45..=47 | 50..=58));
                    styles.push(formats.get(id).copied().unwrap_or(is_built_in_date));
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(styles)
    }
}

/// Does a number format have a day, month, year or hour, outside its literal text and its brackets?
fn is_date(code: &str) -> bool {
    let outside_quotes: String = code.replace("&quot;", "\"").split('"').step_by(2).collect();
    let outside_brackets: String = outside_quotes.split(['[', ']']).step_by(2).collect();
    let mut is_escaped = false;
    outside_brackets.chars().any(|character| {
        let is_field = !is_escaped && "dmyh".contains(character.to_ascii_lowercase());
        is_escaped = !is_escaped && matches!(character, '\\' | '_' | '*');
        is_field
    })
}
