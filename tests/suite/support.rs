//! Runs the program in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_tariff");
pub const CONTRACTS: [&str; 5] = ["bad-toelz", "enbw-stuttgart", "erfurt", "reutlingen-hagenweg", "tuebingen"];

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

pub fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let all = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    all.filter(|path| path.is_file() && (extension.is_empty() || path.extension().is_some_and(|own| own == extension)))
        .collect()
}

/// Splits at blanks, except within double quotes.
pub fn words(call: &str) -> Vec<String> {
    let parts = call.split('"').enumerate();
    parts
        .flat_map(|(position, part)| if position % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .map(str::to_owned)
        .collect()
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("not JSON: {}{}", self.stdout, self.stderr))
    }

    pub fn codes(&self) -> Vec<String> {
        self.json()["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|finding| finding["code"].as_str().unwrap().to_owned())
            .collect()
    }

    pub fn message(&self) -> String {
        self.json()["findings"][0]["message"].as_str().unwrap_or_default().to_owned()
    }

    pub fn price(&self, name: &str) -> Value {
        let prices = self.json()["prices"].as_array().cloned().unwrap_or_default();
        prices
            .into_iter()
            .find(|price| price["name"] == name)
            .unwrap_or_else(|| panic!("no price {name}: {}", self.stdout))
    }

    /// A price's net rates, row by row.
    pub fn net(&self, name: &str) -> String {
        self.price(name)["rates"]
            .as_array()
            .unwrap()
            .iter()
            .map(|rate| rate["net"].as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    }
}

pub fn command(folder: &Path, call: &str) -> Command {
    // `.ci/windows` names a script that starts another build.
    let mut command = Command::new(std::env::var_os("TARIFF_UNDER_TEST").unwrap_or(PROGRAM.into()));
    command.current_dir(folder).env("LC_ALL", "C").env_remove("GENESIS_TOKEN").args(words(call));
    command
}

pub fn run_in(folder: &Path, call: &str) -> Run {
    let output = command(folder, call).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let run = Run { status: output.status.code().unwrap(), stdout: text(&output.stdout), stderr: text(&output.stderr) };
    assert!(run.status <= 2, "`{call}` crashed: {}", run.stderr);
    run
}

/// In the project's own folder.
pub fn run(call: &str) -> Run {
    run_in(&project(""), call)
}

pub fn json(call: &str) -> Run {
    run(&format!("{call} --format json"))
}

pub struct Folder(tempfile::TempDir);

/// The files of a test that fails stay, to be looked at.
impl Drop for Folder {
    #[expect(clippy::print_stderr, reason = "the harness shows it with the failure")]
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.disable_cleanup(true);
            eprintln!("its files are in {}", self.0.path().display());
        }
    }
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// With `t.tariff`, whose header names the folder `data`.
    pub fn with_tariff(declarations: &str) -> Folder {
        let folder = Folder::new();
        folder.write("t.tariff", format!("tariff \"Made up\" {{ data \"data\" }}\n{declarations}\n"));
        std::fs::create_dir(folder.path("data")).unwrap();
        folder
    }

    pub fn with_contracts() -> Folder {
        let folder = Folder::new();
        for file in files_under(&project("contracts"), "") {
            folder.write(file.strip_prefix(project("")).unwrap().to_str().unwrap(), std::fs::read(&file).unwrap());
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Folder {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        read(self.path(name))
    }

    pub fn run(&self, call: &str) -> Run {
        run_in(self.0.path(), call)
    }

    pub fn json(&self, call: &str) -> Run {
        self.run(&format!("{call} --format json"))
    }

    /// Commits all its files. `false` where there is no git.
    pub fn commit(&self) -> bool {
        let git = |call: &str| {
            Command::new("git")
                .args(["-c", "user.name=Test", "-c", "user.email=test@example.invalid"])
                .args(call.split(' '))
                .current_dir(self.0.path())
                .output()
                .is_ok_and(|output| output.status.success())
        };
        git("init") && git("add .") && git("commit -m made-up")
    }

    pub fn price_on(&self, day: &str) -> Run {
        self.json(&format!("price t.tariff --on {day} --explain"))
    }
}
