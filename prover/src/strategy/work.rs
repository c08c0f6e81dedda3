//! A proof in the making, with the checker's ledger beside it.

use super::obstacle::{Obstacle, Outlook};
use crate::cost::Cost;
use crate::failure::{Need, budget_for};
use crate::pari::Pari;
use crate::search::descent::cost::Shape;
use crate::search::heegner::Candidate;
use crate::search::isogenies::Graph;
use crate::{Effort, Failure, Options};
use bsd_certificate_schema::{Finding, Formula, Proof, Step};
use bsd_certificate_schema::{Heegner, Image, Ratio, SteinWuthrich};
use bsd_kernel::curve::{Curve, Reduction};
use bsd_kernel::facts::Facts;
use bsd_kernel::numbers::{Prime, prime_divisors};
use bsd_kernel::rules::{Conclusion, manin};
use bsd_kernel::structure::exponents;
use bsd_kernel::{Citation, Ledger, Policy, Standing, Unmet, apply};
use bsd_verify::Theorem;
use std::collections::BTreeMap;

/// What is to be proved.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Everything,
    /// The formula at the primes that the policy aims at.
    Part,
    /// The formula at one prime, with no appeal to another curve.
    Prime(Prime),
}

/// The search for a proof of the formula at one prime, on another curve.
pub type ProvePartner = fn(&mut Pari, &Curve, &Options, Prime) -> Result<Proof, Failure>;

pub struct Work<'a> {
    pub prove_partner: ProvePartner,
    pub pari: &'a mut Pari,
    pub options: &'a Options,
    /// That of the options, until a class that stays open is tried again.
    pub effort: Effort,
    pub goal: Goal,
    pub graph: &'a Graph,
    pub facts: Facts<'a>,
    /// The further discriminants that were looked at, and in rank 0 their twists that lack a generator.
    pub tried: Vec<i64>,
    pub twists: Vec<Candidate>,
    /// The fields of the full descent at each prime, once they are known.
    pub fields: BTreeMap<Prime, Vec<Shape>>,
    /// The policy of the options, or for a while a stricter one.
    policy: Policy,
    formula: Formula,
    conclusions: Vec<Conclusion>,
    /// The steps and the discriminants of an earlier proof. They stay, whether or not they are taken.
    earlier: (Vec<(Step, Conclusion)>, Vec<i64>),
    /// The steps that a lower effort found.
    taken: Vec<(Step, Conclusion)>,
    ledger: Ledger,
    /// The results that give the multiplier, if Sha_an is exact without them.
    multiplier: Vec<&'static Citation>,
    /// Why routes failed, at a prime or at all, and whether they were in print.
    failures: Vec<(Option<Prime>, Failure, bool)>,
}

impl<'a> Work<'a> {
    pub fn new(
        pari: &'a mut Pari,
        options: &'a Options,
        goal: Goal,
        graph: &'a Graph,
        facts: Facts<'a>,
        mut formula: Formula,
        prove_partner: ProvePartner,
    ) -> Self {
        formula.steps.clear();
        let ledger = Ledger::new(facts.sha());
        let policy = options.policy.kernel().clone();
        let by_birch = manin::for_l_value(facts.irreducibility(), facts.ground(), &policy);
        let multiplier =
            by_birch.filter(|_| facts.rank() == 0).map(|_| manin::sources(&facts, &policy));
        Self {
            prove_partner,
            policy,
            multiplier: multiplier.unwrap_or_default(),
            effort: options.effort,
            pari,
            options,
            goal,
            graph,
            facts,
            formula,
            conclusions: Vec::new(),
            taken: Vec::new(),
            tried: Vec::new(),
            twists: Vec::new(),
            fields: BTreeMap::new(),
            earlier: Default::default(),
            ledger,
            failures: Vec::new(),
        }
    }

    /// Takes note of the steps of an earlier proof. One that fails with another multiplier is lost.
    pub fn inherit(&mut self, earlier: Option<&Finding>) -> Result<(), Failure> {
        let Some(Finding::Formula(formula)) = earlier else { return Ok(()) };
        self.earlier.1 = self.discriminants();
        for step in &formula.steps {
            match apply(&self.facts, step) {
                Ok(conclusion) => self.earlier.0.push((step.clone(), conclusion)),
                Err(Unmet::Stopped) => return Err(Failure::Timeout),
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// Takes the earlier steps that bound one prime, or with none those that bound almost all.
    pub fn take_earlier(&mut self, prime: Option<Prime>) -> Result<(), Failure> {
        let serves = |step: &&(Step, Conclusion)| match prime {
            Some(p) => step.1.blanket.is_none() && step.1.bounds.iter().any(|bound| bound.0 == p),
            None => step.1.blanket.is_some(),
        };
        let steps =
            Vec::from_iter(self.earlier.0.iter().chain(&self.taken).filter(serves).cloned());
        steps.into_iter().try_for_each(|(step, conclusion)| self.take(step, conclusion))
    }

    /// The earlier steps that count, and that may say more of a group than the ledger does.
    fn earlier_conclusions(&self) -> impl Iterator<Item = &Conclusion> {
        let all = self.earlier.0.iter().map(|step| &step.1);
        all.filter(|step| self.policy.counts_all(&step.theorems))
    }

    pub fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    /// The primes that are to be settled, once a blanket has done what it can.
    pub fn wanted_primes(&self) -> Vec<Prime> {
        match self.goal {
            Goal::Everything => self.ledger.open_primes().unwrap_or_default(),
            Goal::Part => self.options.policy.aim().unwrap_or_default().into(),
            Goal::Prime(p) => vec![p],
        }
    }

    /// The primes that are left open, or none if that is all but finitely many.
    fn open_primes(&self) -> Option<Vec<Prime>> {
        let is_bounded = self.goal != Goal::Everything || self.ledger.open_primes().is_some();
        is_bounded
            .then(|| self.wanted_primes().into_iter().filter(|&p| !self.is_settled(p)).collect())
    }

    /// Whether the steps leave only one group for the p-part of Sha on a curve, given its order.
    pub fn knows_group(&self, curve: usize, p: Prime) -> bool {
        let steps = Vec::from_iter(self.conclusions.iter().chain(self.earlier_conclusions()));
        exponents(&self.facts, &steps, curve, p).is_some()
    }

    /// Takes a step for what it shows of the group. It is dropped later if that is nothing new.
    pub fn keep(&mut self, step: Step) -> Result<(), Failure> {
        let conclusion = apply(&self.facts, &step)?;
        if self.policy.counts_all(&conclusion.theorems) {
            self.formula.steps.push(step);
            self.conclusions.push(conclusion);
        }
        Ok(())
    }

    pub fn is_settled(&self, p: Prime) -> bool {
        self.ledger.entry(p).is_settled()
    }

    pub fn needs_upper_bound(&self, p: Prime) -> bool {
        let entry = self.ledger.entry(p);
        entry.upper != Some(entry.analytic())
    }

    pub fn needs_lower_bound(&self, p: Prime) -> bool {
        let entry = self.ledger.entry(p);
        entry.lower != entry.analytic()
    }

    /// The least ord_p Sha_an in the class. If it is above 0, a lower bound is needed.
    pub fn least_order(&self, p: Prime) -> i64 {
        self.facts.sha().iter().map(|&sha| p.ord_u64(sha)).min().unwrap_or(0)
    }

    pub fn may_cite(&self, theorem: Theorem) -> bool {
        self.counts(theorem.citation())
    }

    pub fn counts(&self, theorem: &Citation) -> bool {
        self.policy.counts(theorem)
    }

    /// Whether a step may rest on the multiplier.
    pub fn has_multiplier(&self) -> bool {
        self.policy.counts_all(&self.multiplier)
    }

    /// Follows a route, and takes none of its steps that would rest on an argument of ours.
    pub fn in_print<T>(&mut self, route: impl FnOnce(&mut Self) -> T) -> T {
        let weakest = self.policy.weakest;
        self.policy.weakest = weakest.min(Standing::Tabulated);
        let result = route(self);
        self.policy.weakest = weakest;
        result
    }

    pub fn is_in_print(&self) -> bool {
        self.policy.weakest <= Standing::PUBLISHED
    }

    /// What a step shows, if its hypotheses hold and it would be taken.
    pub fn if_useful(&self, step: &Step) -> Result<Option<Conclusion>, Failure> {
        match apply(&self.facts, step) {
            Ok(conclusion) => Ok(self.tightened(step, &conclusion)?.map(|_| conclusion)),
            Err(Unmet::Stopped) => Err(Failure::Timeout),
            Err(_) => Ok(None),
        }
    }

    /// A sum of so many terms, given the coefficients that are known.
    pub fn cost_of_series(&self, terms: f64) -> Cost {
        Cost::of_series(self.facts.curve(), terms, self.facts.class().series().counted() as f64)
    }

    /// Takes a step that was built to hold. If it does not, the route has failed.
    pub fn insist(&mut self, step: Step) -> Result<(), Failure> {
        let conclusion = apply(&self.facts, &step)?;
        self.take(step, conclusion)
    }

    /// Takes a verified step, if the policy counts it and it tightens the ledger.
    pub fn take(&mut self, step: Step, conclusion: Conclusion) -> Result<(), Failure> {
        if let Some(ledger) = self.tightened(&step, &conclusion)? {
            self.ledger = ledger;
            self.formula.steps.push(step);
            self.conclusions.push(conclusion);
        }
        Ok(())
    }

    fn tightened(&self, step: &Step, conclusion: &Conclusion) -> Result<Option<Ledger>, Failure> {
        let mut ledger = self.ledger.clone();
        let clash = |unmet| Failure::Contradiction(format!("{}: {unmet}", step.name()));
        ledger.record(conclusion).map_err(clash)?;
        let is_founded = self.has_multiplier() || !conclusion.needs_multiplier(&self.policy);
        let counts = is_founded && self.policy.counts_all(&conclusion.theorems);
        Ok(Some(ledger).filter(|ledger| counts && *ledger != self.ledger))
    }

    pub fn add_heegner(&mut self, witness: Heegner) -> Result<(), Failure> {
        self.facts.add_heegner(&witness)?;
        self.formula.heegner.push(witness);
        Ok(())
    }

    pub fn discriminants(&self) -> Vec<i64> {
        self.formula.heegner.iter().map(|witness| witness.d).collect()
    }

    pub fn note_failure(&mut self, p: Option<Prime>, failure: Failure) {
        self.failures.push((p, failure, self.is_in_print()));
    }

    /// Raises the effort to the next that an open prime has asked for, or else to the one that should
    /// give a published proof, if that is allowed. The arguments are then taken again only where needed.
    pub fn try_harder(&mut self) -> bool {
        let open = self.open_primes();
        let is_open = |p: Option<Prime>| {
            open.as_ref().map_or(p.is_none(), |open| p.is_some_and(|p| open.contains(&p)))
        };
        let needs = self.failures.iter().filter(|noted| is_open(noted.0));
        let needs = needs.filter_map(|noted| Some(noted.1.need()?.effort));
        let published = match self.outlook() {
            Outlook::With { effort, .. } if open == Some(Vec::new()) => effort,
            _ => None,
        };
        let Some(effort) = self.options.raise(self.effort, needs.chain(published)) else {
            return false;
        };
        let steps = std::mem::take(&mut self.formula.steps).into_iter();
        self.taken.extend(steps.zip(std::mem::take(&mut self.conclusions)));
        (self.effort, self.ledger) = (effort, Ledger::new(self.facts.sha()));
        self.failures.clear();
        true
    }

    /// Whether the published routes are expected to do without the proof's arguments.
    pub fn outlook(&self) -> Outlook {
        let in_print = self.policy.down_to(Standing::PUBLISHED);
        let facts = &self.facts;
        let by_birch = manin::for_l_value(facts.irreducibility(), facts.ground(), &in_print);
        let is_exact = (facts.rank() == 0 && by_birch.is_some())
            || in_print.counts_all(&manin::sources(facts, &in_print));
        match self.needs_for(&in_print) {
            _ if !is_exact => Outlook::Hopeless,
            _ if self.pari.activity.is_late() => Outlook::TimedOut,
            Some(needs) if !needs.is_empty() => Outlook::With {
                effort: needs.iter().map(|need| need.effort).max().filter(|&effort| effort > 0),
                budget: Some(budget_for(needs.iter().map(|need| need.operations as f64).sum()))
                    .filter(|&budget| budget > self.options.policy.operations()),
            },
            _ => Outlook::Hopeless,
        }
    }

    /// For each prime that a stricter policy leaves open, the least that one of its routes needs.
    fn needs_for(&self, in_print: &Policy) -> Option<Vec<Need>> {
        let is_founded = |step: &Conclusion| {
            in_print.counts_all(&self.multiplier) || !step.needs_multiplier(in_print)
        };
        let mut ledger = Ledger::new(self.facts.sha());
        let mut printed = self
            .conclusions
            .iter()
            .filter(|step| in_print.counts_all(&step.theorems) && is_founded(step));
        printed.try_for_each(|step| ledger.record(step)).ok()?;
        let least = |p: Prime| {
            let noted = self.failures.iter().filter(|noted| noted.0 == Some(p) && noted.2);
            Need::least(noted.map(|noted| &noted.1))
        };
        ledger.open_primes()?.into_iter().map(least).collect()
    }

    /// The finding with its claims filled in and nothing to spare, and why it is not whole.
    pub fn finish(mut self) -> (Finding, Vec<Obstacle>) {
        self.drop_spare_steps(self.goal);
        let obstacles = match self.open_primes() {
            Some(open) => open.into_iter().map(|p| self.obstacle_at(p)).collect(),
            None => vec![Obstacle::new(None, Vec::new(), &self.failures_at(None))],
        };
        let Self { mut formula, facts, options, earlier: (steps, discriminants), .. } = self;
        formula.steps.retain(|step| steps.iter().all(|earlier| earlier.0 != *step));
        formula.steps.splice(0..0, steps.into_iter().map(|earlier| earlier.0));
        for (terms, &sha) in formula.terms.iter_mut().zip(facts.sha()) {
            terms.sha = sha;
        }
        for (witness, index) in formula.heegner.iter_mut().zip(facts.heegner_indices()) {
            witness.index = Ratio(index.index().clone());
        }
        let cited = formula.steps.iter().filter_map(|step| match *step {
            Step::Kolyvagin { d }
            | Step::Jetchev { d, .. }
            | Step::JetchevWide { d, .. }
            | Step::TamagawaFactor { d, .. }
            | Step::TamagawaNumber { d, .. } => Some(d),
            _ => None,
        });
        let for_sha =
            formula.heegner.first().filter(|_| formula.rank == 1).map(|witness| witness.d);
        let asked = options.heegner.iter().copied().chain(discriminants);
        let kept: Vec<i64> = cited.chain(for_sha).chain(asked).collect();
        formula.heegner.retain(|witness| kept.contains(&witness.d));
        let needs_lift = |step: &Step| match *step {
            Step::Kato { image, .. }
            | Step::KatoAdditive { image, .. }
            | Step::KatoTwist { image, .. }
            | Step::KatoSupersingular { image, .. }
            | Step::Wuthrich { image, .. }
            | Step::YanZhu { image, .. }
            | Step::SteinWuthrich(SteinWuthrich { image, .. })
            | Step::Jones(SteinWuthrich { image, .. }) => image == Image::NotCube,
            _ => false,
        };
        formula.lift = formula.lift.filter(|_| formula.steps.iter().any(needs_lift));
        (Finding::Formula(formula), obstacles)
    }

    /// Drops each step without which as much is known, the later and dearer ones first.
    fn drop_spare_steps(&mut self, goal: Goal) {
        let known = |ledger: &Ledger| match goal {
            Goal::Everything => {
                let open = ledger.open_primes();
                let named = open.clone().unwrap_or_else(|| self.ledger.named_primes().collect());
                (open, Vec::from_iter(named.into_iter().map(|p| ledger.entry(p).clone())))
            }
            _ => (
                None,
                Vec::from_iter(self.wanted_primes().into_iter().map(|p| ledger.entry(p).clone())),
            ),
        };
        let groups = |steps: Vec<&Conclusion>| {
            let steps = Vec::from_iter(steps.into_iter().chain(self.earlier_conclusions()));
            let curves = (0..self.facts.sha().len()).filter(|_| self.options.structure);
            let parts = curves.flat_map(|i| {
                prime_divisors(self.facts.sha()[i].isqrt()).into_iter().map(move |p| (i, p))
            });
            parts.filter(|&(i, p)| exponents(&self.facts, &steps, i, p).is_some()).count()
        };
        let whole = (known(&self.ledger), groups(self.conclusions.iter().collect()));
        let mut kept: Vec<usize> = (0..self.conclusions.len()).collect();
        for spare in kept.clone().into_iter().rev() {
            let others =
                Vec::from_iter(kept.iter().filter(|&&i| i != spare).map(|&i| &self.conclusions[i]));
            let mut ledger = Ledger::new(self.facts.sha());
            let recorded = others.iter().try_for_each(|conclusion| ledger.record(conclusion));
            if recorded.is_ok() && (known(&ledger), groups(others)) == whole {
                kept.retain(|&i| i != spare);
            }
        }
        self.formula.steps = kept.into_iter().map(|i| self.formula.steps[i].clone()).collect();
    }

    fn failures_at(&self, p: Option<Prime>) -> Vec<&Failure> {
        self.failures.iter().filter(|noted| noted.0 == p).map(|noted| &noted.1).collect()
    }

    fn obstacle_at(&self, p: Prime) -> Obstacle {
        let curve = self.facts.curve();
        let traits = [
            (
                self.least_order(p) > 0,
                format!("{p}^{} divides every Sha_an of the class", self.least_order(p)),
            ),
            (p.is_odd() && self.facts.class().has_isogeny(p), format!("E[{p}] is reducible")),
            (
                p.is_odd() && curve.reduction(p) == Reduction::Additive,
                "the reduction is additive".into(),
            ),
            (
                p.is_odd() && p.divides(curve.tamagawa_product()),
                format!("{p} divides a Tamagawa number"),
            ),
        ];
        let traits = traits.into_iter().filter_map(|(holds, text)| holds.then_some(text));
        Obstacle::new(Some(p.get()), traits.collect(), &self.failures_at(Some(p)))
    }
}
