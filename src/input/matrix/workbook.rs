//! The parts of an .xlsx archive (ECMA-376) that say what its cells mean: the sheets, the strings and the styles.

use std::collections::HashMap;

use rawzip::{CompressionMethod, ZipArchive};

use super::xml::{Event, damaged, unescaped, walk};
use crate::Error;
use crate::input::limits::check_size;

pub(super) struct Workbook<'a> {
    bytes: &'a [u8],
    unpacked: usize,
    pub(super) sheets: Vec<Tab>,
    awaits_computation: bool,
}

#[derive(Clone)]
pub(super) struct Tab {
    pub(super) name: String,
    pub(super) path: String,
    pub(super) is_visible: bool,
}

/// What the cells of all sheets refer to.
pub(super) struct Meanings {
    pub(super) strings: Vec<String>,
    /// For each cell style, whether it shows a date or a time.
    pub(super) date_styles: Vec<bool>,
    /// Does the workbook say that its formulas are yet to be computed?
    pub(super) awaits_computation: bool,
}

impl<'a> Workbook<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut workbook = Self {
            bytes,
            unpacked: 0,
            sheets: Vec::new(),
            awaits_computation: false,
        };
        workbook.list_sheets()?;
        Ok(workbook)
    }

    pub(super) fn meanings(&mut self) -> Result<Meanings, Error> {
        Ok(Meanings {
            strings: self.strings()?,
            date_styles: self.date_styles()?,
            awaits_computation: self.awaits_computation,
        })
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

    fn list_sheets(&mut self) -> Result<(), Error> {
        let (book, links) = (
            self.part("xl/workbook.xml")?,
            self.part("xl/_rels/workbook.xml.rels")?,
        );
        if book.is_empty() {
            return Err(Error::new(
                "this zip archive is not an .xlsx workbook, but perhaps .npz, .ods or .xlsb: save the matrix as .xlsx, .npy or CSV",
            ));
        }
        let mut targets = HashMap::new();
        for xml in [&links, &book] {
            walk(xml, |event| {
                match event {
                    Event::Start("Relationship", link) => {
                        targets.insert(link.get("Id"), link.get("Target"));
                    }
                    Event::Start("sheet", sheet) => {
                        let target = targets.get(sheet.get("id")).ok_or_else(|| damaged(()))?;
                        let path = target
                            .strip_prefix('/')
                            .map_or_else(|| format!("xl/{target}"), String::from);
                        self.sheets.push(Tab {
                            name: unescaped(sheet.get("name")),
                            path,
                            is_visible: matches!(sheet.get("state"), "" | "visible"),
                        });
                    }
                    Event::Start("calcPr", settings) => {
                        let is_off = |name| matches!(settings.get(name), "0" | "false");
                        self.awaits_computation = settings.is_set("fullCalcOnLoad")
                            || is_off("calcCompleted")
                            || is_off("calcOnSave") && settings.get("calcMode") == "manual";
                    }
                    _ => {}
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn strings(&mut self) -> Result<Vec<String>, Error> {
        let mut strings = Vec::new();
        walk(&self.part("xl/sharedStrings.xml")?, |event| {
            match event {
                Event::Start("si", _) => strings.push(String::new()),
                Event::Text(text) => strings
                    .last_mut()
                    .ok_or_else(|| damaged(()))?
                    .push_str(text),
                _ => {}
            }
            Ok(())
        })?;
        Ok(strings)
    }

    fn date_styles(&mut self) -> Result<Vec<bool>, Error> {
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
    let outside_quotes: String = unescaped(code).split('"').step_by(2).collect();
    let outside_brackets: String = outside_quotes.split(['[', ']']).step_by(2).collect();
    let mut is_escaped = false;
    outside_brackets.chars().any(|character| {
        let is_field = !is_escaped && "dmyh".contains(character.to_ascii_lowercase());
        is_escaped = !is_escaped && matches!(character, '\\' | '_' | '*');
        is_field
    })
}
