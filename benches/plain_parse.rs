//! The yardstick: reads a file, parses it into `rustdoc_types::Crate`, and drops the result.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Some(path) = std::env::args().nth(1).filter(|argument| argument != "--bench") else {
        println!("usage: plain_parse FILE (benches/compare.py runs this)");
        return Ok(());
    };
    let parsed: rustdoc_types::Crate = serde_json::from_slice(&std::fs::read(path)?)?;
    drop(std::hint::black_box(parsed));
    Ok(())
}
