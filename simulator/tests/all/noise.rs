//! Whatever the links do to the messages, nothing is left once the timers have run out.

use ringback_simulator::Scenario;

#[test]
fn nothing_is_left_after_a_noisy_run() {
    let mut disturbed = 0;
    for (index, (name, text)) in crate::coverage::scenarios().into_iter().enumerate() {
        let lines =
            text.lines().filter(|it| !it.starts_with("until")).collect::<Vec<_>>().join("\n");
        for seed in 3 * index..3 * index + 3 {
            let noise = format!(
                "seed = {seed}, loss = 0.02, duplication = 0.03, delay = 0.04, corruption = 0.04"
            );
            let text = format!("until = \"30h\"\nnoise = {{ {noise} }}\n{lines}");
            let outcome = Scenario::parse(&name, &text).unwrap().run().outcome();
            let report = outcome.err().map(|it| it.to_string()).unwrap_or_default();
            assert!(
                !report.contains("still holds") && !report.contains("limit of"),
                "{text}\n{report}"
            );
            disturbed += usize::from(!report.is_empty());
        }
    }
    assert!(disturbed > 100, "only {disturbed} runs were changed by the noise");
}
