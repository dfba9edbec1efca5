//! A step of a computer-assisted proof: an inequality between integrals, with nothing assumed.
//!
//! The claim is that a Fermi gas at chemical potential 2 has a mean energy between 2.21 and 2.22.
//! That is the quotient of the integrals of t^(3/2) and t^(1/2) against 1/(e^(t−2) + 1).

use certsinc::{Ball, Enclosure, Formula, Quadrature, Status};

fn moment(power: &str) -> Result<Ball, Box<dyn std::error::Error>> {
    let f = Formula::parse(&format!("t^({power})/(exp(t-2)+1)"))?;
    let integral = Quadrature::new(&f).digits(40).integral()?;
    if integral.hypotheses().status() != Status::Proved {
        return Err("the constants are not proved".into());
    }
    println!("f(t) = {f}\n{}", integral.hypotheses().statement());
    println!("So its integral lies in {integral}.\n");
    Ok(integral.enclosure().clone())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mean = moment("3/2")? / moment("1/2")?;
    println!("The mean energy lies in {mean}.");
    // Whole numbers are exact in binary64, and 2.21 is not.
    let hundredths = mean * 100.0;
    if !((&hundredths - 221.0).is_positive() && (hundredths - 222.0).is_negative()) {
        return Err("the claim is not proved".into());
    }
    println!("So it lies between 2.21 and 2.22.");
    Ok(())
}

#[test]
fn the_claim_is_proved() {
    main().unwrap();
}
