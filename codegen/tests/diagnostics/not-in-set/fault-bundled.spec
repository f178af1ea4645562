use DSS1-Components as c
use CCBS-Protocol as ss7
signals S: c.Component { suspend = invoke ss7.ccbsSuspend }
