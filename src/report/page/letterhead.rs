//! Who a document comes from. Links and logos are checked here, so that no form of a page can be made to act.

use imagesize::ImageType;

use crate::base::text::{Localize, Text, text};
use crate::language::model::Tariff;

#[derive(Clone)]
pub struct Letterhead {
    pub supplier: Text,
    pub address: Text,
    /// As it is written, and where it leads.
    pub website: (Text, Option<Link>),
    pub logo: Option<Logo>,
}

impl Letterhead {
    /// `None` where the file says nothing beyond the supplier's name.
    pub fn of(tariff: &Tariff, logo: Option<Logo>) -> Option<Letterhead> {
        let (address, website) = (&tariff.letterhead.address, &tariff.letterhead.website);
        (address.is_some() || website.is_some() || logo.is_some()).then(|| Letterhead {
            supplier: tariff.supplier.text(),
            address: address.text(),
            website: (website.text(), website.as_deref().and_then(Link::to)),
            logo,
        })
    }

    pub fn in_one_line(&self) -> Text {
        Text::join([&self.supplier, &self.address, &self.website.0], " · ")
    }
}

/// An address on the web. It is always shown as it is, so it cannot pose as another.
#[derive(Clone, PartialEq, Eq)]
pub struct Link(String);

impl Link {
    /// `None` for anything but http and https; that stays text.
    pub fn to(written: &str) -> Option<Link> {
        let written = written.trim();
        let rest = ["https://", "http://"].iter().find_map(|scheme| written.strip_prefix(scheme));
        let host = rest.unwrap_or(written).split(['/', '?', '#']).next()?;
        let is_host = host.contains('.') && host.chars().all(|c| c.is_alphanumeric() || matches!(c, '.' | '-'));
        let is_plain = written.chars().all(|c| c.is_alphanumeric() || "-._~:/?#@!$&()*+,;=%".contains(c));
        (is_host && is_plain)
            .then(|| Link(if rest.is_some() { written.to_owned() } else { format!("https://{written}") }))
    }

    pub fn address(&self) -> &str {
        &self.0
    }
}

/// PNG or JPEG. SVG could hold scripts and load other files.
#[derive(Clone)]
pub struct Logo {
    pub bytes: Vec<u8>,
    /// Its media type's second part.
    pub kind: &'static str,
    /// In hundredths of a millimetre on paper.
    pub width: usize,
    pub height: usize,
}

impl Logo {
    pub const MOST_BYTES: usize = 2_000_000;
    const ROOM: [usize; 2] = [5500, 1500];

    pub fn read(bytes: Vec<u8>) -> Result<Logo, Text> {
        if bytes.len() > Logo::MOST_BYTES {
            return Err(text!("it is larger than 2 MB", "es ist größer als 2 MB"));
        }
        let no_picture = || text!("it is no PNG or JPEG", "es ist kein PNG und kein JPEG");
        let kind = match imagesize::image_type(&bytes) {
            Ok(ImageType::Png) => "png",
            Ok(ImageType::Jpeg) => "jpeg",
            _ => return Err(no_picture()),
        };
        let is_sound =
            |size: &imagesize::ImageSize| [size.width, size.height].iter().all(|side| (1..100_000).contains(side));
        let size = imagesize::blob_size(&bytes).ok().filter(is_sound).ok_or_else(no_picture)?;
        let [widest, highest] = Logo::ROOM;
        let width = widest.min(highest * size.width / size.height).max(1);
        Ok(Logo { bytes, kind, width, height: (width * size.height / size.width).max(1) })
    }
}

#[cfg(test)]
mod tests {
    use super::Link;

    #[test]
    fn only_web_addresses_become_links() {
        assert_eq!(Link::to("www.example.org/preise").unwrap().address(), "https://www.example.org/preise");
        for other in
            ["javascript:alert(1)", "file:///c.d", "\\\\host.x\\share", "https://a.de@b.de", "a.de/\"x", "data:a.b"]
        {
            assert!(Link::to(other).is_none(), "{other}");
        }
    }
}
