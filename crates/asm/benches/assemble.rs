//! The time to assemble 10,000 lines.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};

/// A deck of 10,000 numbered cards, with labels, forward references, text and remarks, that nearly fills the buffer.
fn deck() -> String {
    let entity = |n: usize| {
        [
            format!("E{n:<7} GEVM  A                       ENTITY {n}"),
            format!("         GDV   {},{},B", n * 4, 4000 - n * 3),
            "         GEVI2".to_owned(),
            "         GDV   72,-36,U                ITS OUTLINE".to_owned(),
            "         GDV   -36,2*(9+9),U".to_owned(),
            "         GDV   -36,0,U".to_owned(),
            "         GECP  B".to_owned(),
            format!("         GTXT  'N{n}'"),
            format!("         GMVD  E{n}+2,BDATA=4000"),
            format!("         GTDD  E{}", (n + 7) % 1000),
        ]
    };
    (0..1000).flat_map(entity).zip(1..).map(|(card, number)| format!("{card:72}{number:08}\n")).collect()
}

fn assemble(criterion: &mut Criterion) {
    let deck = deck();
    criterion.bench_function("assemble 10,000 lines", |bencher| {
        bencher.iter(|| asm::assemble("deck", &deck, None).expect("the deck assembles"));
    });
}

criterion_group!(benches, assemble);
criterion_main!(benches);
