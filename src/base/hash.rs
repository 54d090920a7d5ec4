//! Hashes that tie a result to what it was made from.

use sha2::{Digest, Sha256};

pub fn sha256(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[derive(Clone, serde::Serialize, schemars::JsonSchema)]
pub struct FileHash {
    pub file: String,
    pub sha256: String,
}
