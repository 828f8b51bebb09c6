"""One scale's roll-forward as a sheet of formulas, with a row for each step.

It mirrors `actuarial.accounts.roll`, and tests hold the two together.
"""

from quoteapp.actuarial.accounts.roll import NO_SOLUTION, ROUNDING, Opening, Rules
from quoteapp.bulk.audit.formulas import Operand, Term, choose, larger, smaller, term
from quoteapp.bulk.audit.pages import Table
from quoteapp.common.messages import message
from quoteapp.sheets.writing import MONEY

FACTOR = "0.0000000000"
Row = dict[str, Term]

_COLUMNS = {
    "year": (message("Year"), "0"),
    "month": (message("Month"), "0"),
    "opening": (message("Opening value"), MONEY),
    "premium": (message("Premium"), MONEY),
    "invested": (message("Invested"), MONEY),
    "withdrawal": (message("Withdrawal"), MONEY),
    "borrowed": (message("Borrowed"), MONEY),
    "owed": (message("Loan"), MONEY),
    "amount": (message("Amount insured"), MONEY),
    "before_fees": (message("Value before the fees"), MONEY),
    "fees": (message("Fees"), MONEY),
    "weight": (message("Share that is new money"), FACTOR),
    "credit": (message("Index credit on the unloaned value"), FACTOR),
    "growth": (message("Growth factor"), FACTOR),
    "free_of_cost": (message("Closing value but for the cost of insurance"), MONEY),
    "corridor_cost": (message("Cost of the corridor alone"), MONEY),
    "at_risk": (message("Amount at risk"), MONEY),
    "coi": (message("Cost of insurance"), MONEY),
    "after_charges": (message("Value after the charges"), MONEY),
    "ahead": (message("Paid ahead of the no-lapse premiums"), MONEY),
    "margin": (message("To spare"), MONEY),
    "defaults": (message("Steps in default"), "0"),
    "in_force": (message("In force"), "0"),
    "earning": (message("Unloaned value"), MONEY),
    "interest": (message("Interest and index credit"), MONEY),
    "fund_charge": (message("Fund charge"), MONEY),
    "value": (message("Closing value"), MONEY),
    "loan": (message("Closing loan"), MONEY),
}


class StepSheet:
    """Writes the steps year by year. After a lapse, its sums of money are 0."""

    def __init__(self, name: str, rules: Rules, opening: Opening, grace: Operand) -> None:
        self.table, self._rules, self._grace = Table(name), rules, grace
        self._first_amount: Term = opening.amount
        self._paid_in: Term = opening.value
        self._row = self._year = 0
        self._earlier_credit = term(0)
        self._shares = [term(1), *[term(0)] * 11]
        self._now: Row = {"amount": opening.amount, "value": opening.value, "loan": opening.loan}
        self._now |= {"in_force": term(1), "defaults": term(0), "ahead": term(0)}
        self._last = self._now

    def add_year(self, rates: Table, given: Row) -> Row:
        """Write one year's steps from the cells `given`, and its factors to `rates`. Return the last step."""
        self._year += 1
        year = given | self._factors(rates, given)
        for month in range(self._rules.steps):
            self._row += 1
            self._last, self._now = self._now, {}
            self._put("year", term(self._year))
            if self._rules.steps > 1:
                self._put("month", term(month + 1))
            new = self._pay(year, month)
            self._grow(year, month, new)
            self._put("coi", self._if_open(self._cost(year)))
            self._test_for_lapse(year)
            self._close(year)
            if self._rules.segments:
                self._shares = [
                    self.table.put(
                        self._row,
                        f"segment{slot}",
                        message("Share in segment {number}", number=slot + 1),
                        share,
                        FACTOR,
                    )
                    for slot, share in enumerate(self._shares)
                ]
        self._earlier_credit = year["index_credit"]
        return self._now

    def _put(self, key: str, formula: Term) -> Term:
        heading, style = _COLUMNS[key]
        self._now[key] = self.table.put(self._row, key, heading, formula, style)
        return self._now[key]

    def _if_open(self, formula: Term) -> Term:
        return choose(self._last["in_force"], formula, 0) if self._row > 1 else formula

    def _factors(self, rates: Table, year: Row) -> Row:
        steps = self._rules.steps

        def factor(heading: str, name: str) -> Term:
            return rates.put(
                self._year, f"{name}.step", heading, (1 + year[name]) ** (term(1) / steps), FACTOR
            )

        share = (1 - year["premium_load"]) * year["allocation"] * (1 - year["spread"])
        share = rates.put(self._year, "share", message("Share of a premium invested"), share, FACTOR)
        fees = (year["policy_fee"] + year["per_thousand"] * self._first_amount / 1000) / steps
        paid_in = self._paid_in + year["premium"] * share
        self._paid_in = rates.put(self._year, "paid_in", message("Invested so far"), paid_in)
        return {
            "share": share,
            "fees": rates.put(self._year, "fees", message("Fees for one step"), fees),
            "undiscount": factor(message("Discount divisor for one step"), "coi_discount"),
            "growth": factor(message("Growth for one step"), "interest"),
            "loan_growth": factor(message("Loan's growth for one step"), "loan_rate"),
            "loaned_growth": factor(message("Loaned value's growth for one step"), "loan_credit"),
        }

    def _pay(self, year: Row, month: int) -> Term:
        """Write the premium, withdrawal, loan and fees. Return the new money that starts an index segment."""
        rules, last, put = self._rules, self._last, self._put
        opening = put("opening", last["value"])
        due = self._if_open(year["premium"] / rules.frequency) if month < rules.frequency else term(0)
        invested = put("invested", put("premium", due) * year["share"])
        if month:
            withdrawal, borrowed, amount = (
                put("withdrawal", term(0)),
                put("borrowed", term(0)),
                last["amount"],
            )
        else:
            kept = (opening + invested) * (1 - year["surrender_rate"]) - year["surrender_charge"]
            room = larger(kept - last["loan"], 0)
            asked = smaller(year["withdrawal"], room) if rules.limit_draws else year["withdrawal"]
            withdrawal = put("withdrawal", self._if_open(asked))
            asked = smaller(year["loan"], room - withdrawal) if rules.limit_draws else year["loan"]
            borrowed = put("borrowed", self._if_open(larger(asked, 0 - last["loan"])))
            amount = last["amount"] + year["amount_change"]
            amount = larger(amount if rules.increasing else amount - withdrawal, 0)
        put("owed", last["loan"] + borrowed)
        put("amount", amount)
        put("before_fees", opening + invested - withdrawal)
        put("fees", self._if_open(year["fees"]))
        return invested + larger(0 - borrowed, 0)

    def _grow(self, year: Row, month: int, new: Term) -> None:
        ends_year = month == self._rules.steps - 1
        if not self._rules.segments:
            self._put("growth", year["growth"] * (1 + year["index_credit"]) if ends_year else year["growth"])
            return
        total = larger(self._now["opening"] - self._last["loan"], 0) + new
        weight = self._put("weight", choose(total.equals(0), 0, new / total))
        shares, oldest = [share * (1 - weight) for share in self._shares], (month + 1) % 12
        shares[month] += weight
        rate = year["index_credit"] if ends_year else self._earlier_credit
        credit = self._put("credit", shares[oldest] * rate)
        shares[oldest] *= 1 + rate
        self._shares = [share / larger(1 + credit, NO_SOLUTION) for share in shares]
        self._put("growth", year["growth"] * (1 + credit))

    def _cost(self, year: Row) -> Term:
        rules, now = self._rules, self._now
        amount, after_fees = now["amount"], now["before_fees"] - now["fees"]
        if rules.at_risk != "end":
            value = now["before_fees"] if rules.at_risk == "before_charges" else after_fees
            value = larger(value, 0) if rules.overdraws else value
            benefit = larger(year["corridor"] * value, amount + value if rules.increasing else amount)
            return year["coi"] * self._put("at_risk", larger(benefit / year["undiscount"] - value, 0))
        net, rate = now["growth"] * (1 - year["fund_charge"] / rules.steps), year["coi"] / year["undiscount"]
        free = self._put(
            "free_of_cost", (after_fees - now["owed"]) * net + now["owed"] * year["loaned_growth"]
        )
        excess = rate * (year["corridor"] - 1)
        cost = self._put("corridor_cost", excess * free / (1 + excess * net))
        if rules.increasing:
            return larger(cost, rate * amount)
        return cost + larger(rate * (amount - (free - cost * net)) - cost, 0) / larger(
            1 - rate * net, NO_SOLUTION
        )

    def _test_for_lapse(self, year: Row) -> None:
        rules, now, last = self._rules, self._now, self._last
        value = self._put("after_charges", now["before_fees"] - now["fees"] - now["coi"])
        margin = value - now["owed"]
        if rules.lapse_on_surrender_value:
            margin = margin - larger(value, 0) * year["surrender_rate"] - year["surrender_charge"]
        if rules.no_lapse:
            due = year["no_lapse_premium"]
            ahead = self._put("ahead", last["ahead"] + now["premium"] - now["withdrawal"] - due / rules.steps)
            margin = choose(due.equals(0), margin, larger(margin, ahead - now["owed"]))
        short = self._put("margin", margin).below(0 - self._paid_in * ROUNDING)
        defaults = self._put("defaults", choose(short, last["defaults"] + 1, 0))
        self._put("in_force", choose(term(self._grace).below(defaults), 0, last["in_force"]))

    def _close(self, year: Row) -> None:
        now, put = self._now, self._put
        in_force, owed = now["in_force"], now["owed"]
        earning = put("earning", larger(now["after_charges"] - owed, 0))
        interest = put("interest", earning * (now["growth"] - 1) + owed * (year["loaned_growth"] - 1))
        charge = put("fund_charge", earning * now["growth"] * year["fund_charge"] / self._rules.steps)
        put("value", choose(in_force, now["after_charges"] + interest - charge, 0))
        put("loan", choose(in_force, owed * year["loan_growth"], 0))
